package hammerspark.estimators.priors;

/**
 * How far a block is from a belief. The sum of the squared misses is -2 log prior.
 *
 * @param misses each in standard deviations of the belief
 * @param slopes for each parameter of the block, the derivatives of the misses
 * @param adapts whether those deviations are only the widest, and the evidence may narrow them
 */
public record Penalty(double[] misses, double[][] slopes, boolean adapts) {}
