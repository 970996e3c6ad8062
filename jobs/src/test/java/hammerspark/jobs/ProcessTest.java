package hammerspark.jobs;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** What every integration test has: a folder, and processes that end with the test. */
abstract class ProcessTest {
  @TempDir Path folder;
  Processes processes;

  @BeforeEach
  void prepareProcesses() {
    processes = new Processes(folder);
  }

  @AfterEach
  void endProcesses() {
    processes.close();
  }
}
