package hammerspark.jobs.fitting;

import java.io.Serializable;

/**
 * How models are run on new rows.
 *
 * @param warmUp the leading rows that set the state, and are not scored
 * @param horizon the rows between the last y that a forecast may use and its own; zero for a free
 *     run
 */
public record Outlook(int warmUp, int horizon) implements Serializable {}
