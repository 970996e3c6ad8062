package hammerspark.estimators.model;

/** Says, in words for the user, why the data cannot give a model. */
public final class UnidentifiableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Makes the exception from a reason that reads well on its own. */
  public UnidentifiableException(String reason) {
    super(reason);
  }
}
