package hammerspark.jobs.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;

class StorageTest {
  @Test
  void theAwsVariablesBecomeSettingsThatTravel() {
    Configuration settings =
        org.apache.commons.lang3.SerializationUtils.clone(
                new Storage(Map.of("AWS_ACCESS_KEY_ID", "id", "AWS_SESSION_TOKEN", "token")))
            .configurationFor(new Path("s3a://bucket/key"));
    assertThat(settings.get("fs.s3a.access.key")).isEqualTo("id");
    assertThat(settings.get("fs.s3a.session.token")).isEqualTo("token");
  }

  /** HDFS adds its own file of settings only once it is first used. */
  @Test
  void settingsThatComeAfterTheStartTravelToo() {
    Path path = new Path("hdfs://cluster/key");
    Storage storage = new Storage(Map.of());
    storage.configurationFor(path).set("dfs.nameservices", "cluster");
    assertThat(
            org.apache.commons.lang3.SerializationUtils.clone(storage)
                .configurationFor(path)
                .get("dfs.nameservices"))
        .isEqualTo("cluster");
  }
}
