package hammerspark.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Opens the reports in headless Chromium, with a probe that records what the page did. */
class ReportIT extends ProcessTest {
  private static final String HOSTILE = "<script>alert(1)</script>";
  private static final String BEFORE =
      """
      <script>
      const problems = [];
      window.alert = () => problems.push('alert');
      console.error = console.warn = text => problems.push(String(text));
      addEventListener('error', event => problems.push(event.message ?? 'a resource failed'), true);
      addEventListener('securitypolicyviolation', event => problems.push(event.blockedURI));
      </script>
      """;
  private static final String AFTER =
      """
      <script>
      const names = () => [...document.querySelectorAll('table')[0].tBodies[0].rows].map(row => row.cells[0].textContent);
      const seen = { first: names() };
      document.body.style.width = '390px';
      seen.tallest = Math.max(...[...document.querySelectorAll('td:has(details)')].map(cell => cell.offsetHeight));
      document.querySelector('th button').click();
      seen.sorted = names();
      const search = document.querySelector('input');
      if (search) { search.value = 'alert'; search.oninput(); seen.found = names(); }
      const texts = {};
      document.querySelectorAll('select').forEach(select => [...select.options].reverse().forEach(option => { select.value = option.value; select.onchange(); texts[option.value] = select.parentNode.textContent; }));
      HTMLAnchorElement.prototype.click = function () { seen.saved = this.download; };
      document.querySelector('figcaption button').click();
      setTimeout(() => {
        seen.charts = [...document.querySelectorAll('.chart')].map(chart => chart.querySelectorAll('svg path, svg polygon').length);
        seen.requests = performance.getEntriesByType('resource').map(entry => entry.name);
        const edges = [...document.querySelectorAll('table')[0].tHead.rows[0].cells].map(cell => [cell.textContent, cell.getBoundingClientRect().right]);
        seen.onPhone = edges.filter(([, right]) => right <= 390).map(([title]) => title);
        seen.texts = texts;
        seen.overflow = document.documentElement.scrollWidth > innerWidth;
        document.title = 'seen:' + btoa(String.fromCharCode(...new TextEncoder().encode(JSON.stringify({ ...seen, problems }))));
      }, 500);
      </script>
      """;

  private JsonNode open(Path result, int charts) throws IOException, InterruptedException {
    String report = Files.readString(result.resolve("report.html"));
    Path page =
        Files.writeString(
            folder.resolve("probed.html"), report.replace("<main>", BEFORE + "<main>") + AFTER);
    String dom =
        processes
            .start(
                Map.of(),
                System.getenv().getOrDefault("CHROMIUM", "chromium"),
                "--headless --disable-gpu --disable-quic --no-first-run"
                    + " --disable-background-networking --disable-component-update --disable-sync"
                    + (System.getProperty("user.name").equals("root") ? " --no-sandbox" : ""),
                "--user-data-dir=profile --window-size=500,900 --virtual-time-budget=5000"
                    + " --dump-dom",
                page.toUri())
            .succeeded();
    Matcher title = Pattern.compile("<title>seen:([^<]+)<").matcher(dom);
    assertThat(title.find()).as("the page ran to its end").isTrue();
    JsonNode seen = new ObjectMapper().readTree(Base64.getDecoder().decode(title.group(1)));
    assertThat(seen.get("problems")).isEmpty();
    assertThat(seen.get("requests")).isEmpty();
    assertThat(seen.get("charts")).hasSize(charts).allMatch(shapes -> shapes.asInt() > 10);
    assertThat(seen.get("saved").asText()).endsWith(".svg");
    assertThat(seen.get("overflow").asBoolean()).isFalse();
    return seen;
  }

  @Test
  void theSweepReportDrawsItsFigures() throws IOException, InterruptedException {
    Jobs.run("sweep --runs 10 --output", folder.resolve("result")).succeeded();
    assertThat(open(folder.resolve("result"), 4).get("first")).hasSize(12);
  }

  @Test
  void theReportOfAGivenPlantDrawsItsErrorsAndItsCurves() throws IOException, InterruptedException {
    Jobs.run(
            "sweep",
            Jobs.ROOT.resolve("docs/studies/length.conf"),
            "--runs 5 --output",
            folder.resolve("result"))
        .succeeded();
    assertThat(open(folder.resolve("result"), 10).get("first")).hasSize(12);
  }

  @Test
  void theReportOfWindowsPlotsEachFigureAgainstTime() throws IOException, InterruptedException {
    Jobs.run(
            "identify",
            Jobs.ROOT.resolve("docs/history"),
            "--u valve --y temperature --when pump=on --from 2025-04-28 --to 2025-06-30 --window 7d"
                + " --output",
            folder.resolve("result"))
        .succeeded();
    assertThat(open(folder.resolve("result"), 12).get("texts").get("tank.csv.gz").asText())
        .contains(
            "Changed in the window of 2025-05-26", "Gain for u from", "2025-06-02 to 2025-06-29");
  }

  @Test
  void theRecordsReportShowsNamesAsTextAndSortsAndSearches()
      throws IOException, InterruptedException {
    Stream<String> rows =
        Stream.of(HOSTILE, "a", "z")
            .flatMap(
                name ->
                    Jobs.record(name.equals("z") ? 5 : 300, 1).stream()
                        .map(row -> name + "," + row[1] + "," + row[2]));
    Path log =
        Files.write(
            folder.resolve("log.csv"),
            Stream.concat(Stream.of("experiment,<img src=x onerror=alert(1)>,y"), rows).toList());
    Jobs.run("identify", log, "--u 2 --train 0.7 --output", folder.resolve("result")).succeeded();
    JsonNode seen = open(folder.resolve("result"), 8);
    assertThat(seen.get("first").get(0).asText()).isEqualTo("z");
    assertThat(seen.get("sorted")).extracting(JsonNode::asText).containsExactly(HOSTILE, "a", "z");
    assertThat(seen.get("found")).extracting(JsonNode::asText).containsExactly(HOSTILE);
  }

  @Test
  void theRecordsReportLeadsWithVerdictsAndSaysOnlyWhatHolds()
      throws IOException, InterruptedException {
    Path logs = Files.createDirectory(folder.resolve("logs"));
    Files.copy(Jobs.ROOT.resolve("docs/logs/line-1.csv"), logs.resolve("line.csv"));
    Files.writeString(
        logs.resolve("swapped.csv"),
        Files.readString(logs.resolve("line.csv"))
            .replace("valve (%),flow (m3/h)", "flow (m3/h),valve (%)"));
    Random random = new Random(1);
    List<String> inverse = new ArrayList<>(List.of("valve,flow"));
    double[] lags = new double[2];
    double u = 0;
    for (int t = 0; t < 900; t++) {
      lags = new double[] {0.9 * lags[0] + 0.1 * u, 0.4 * lags[1] + 0.6 * u};
      u = t % 20 == 0 ? random.nextDouble(-1, 1) : u;
      inverse.add(u + "," + (2 * lags[0] - lags[1] + 0.01 * random.nextGaussian()));
    }
    Files.write(logs.resolve("inverse.csv"), inverse);
    Jobs.run("identify", logs, "--u valve --y flow --output", folder.resolve("result")).succeeded();

    JsonNode seen = open(folder.resolve("result"), 8);
    assertThat(seen.get("onPhone")).extracting(JsonNode::asText).contains("verdict", "FIT (%)");
    assertThat(seen.get("tallest").asInt()).isBetween(1, 50);
    assertThat(seen.get("texts").get("line.csv").asText())
        .contains(
            "Good: use",
            "Over the span 2",
            "dead time of 6 s",
            "exp(-6 s) / (14 s + 1)",
            "G(z) = z^-4",
            "2024-03-11",
            "local gain")
        .doesNotContain("Delay of", "badly");
    assertThat(seen.get("texts").get("inverse.csv").asText())
        .contains("badly: it first goes the wrong way")
        .doesNotContain("G(s)");
    assertThat(seen.get("texts").get("swapped.csv").asText())
        .contains("Unusable: do not use")
        .doesNotContain("one unit more", "G(z)");
  }

  @Test
  void theTuningsReportSetsTodaysControllerBesideTheNewOne()
      throws IOException, InterruptedException {
    Jobs.run(
            "identify",
            TuneTest.export(folder.resolve("plant.csv")),
            "--u a.op --y a.pv --setpoint a.sp --output",
            folder.resolve("models"))
        .succeeded();
    Jobs.run("tune", folder.resolve("models"), "--linearise --output", folder.resolve("result"))
        .succeeded();
    JsonNode seen = open(folder.resolve("result"), 5);
    assertThat(seen.get("onPhone")).extracting(JsonNode::asText).contains("verdict");
    assertThat(seen.get("texts").get("0").asText())
        .contains("The action is reverse", "of today's error", "Parallel form");
  }
}
