package hammerspark.estimators.search;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.moments.Sample;
import java.util.Optional;

/** A model that has won its own search, and can be fitted again to fewer rows. */
public interface Candidate {
  /** Returns what the trace calls it. */
  String name();

  /** Tells whether the fit took errors for white that are not. */
  boolean ignoresColour();

  /** Returns the model, as it was fitted to all rows of the sample. */
  OutputModel model();

  /** Returns the model of the same shape on other rows, or nothing if they cannot fix one. */
  Optional<OutputModel> refitted(Sample rows);
}
