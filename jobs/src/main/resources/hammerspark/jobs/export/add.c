/* Adds a move to sum[0], and carries what rounding drops in sum[1]. Without that, a slow state
 * stops short of its goal. Options such as -ffast-math optimise the carry away. */
static real add(real *sum, real move)
{
    real due = move + sum[1], before = sum[0];
    sum[0] = before + due;
    sum[1] = due - (sum[0] - before);
    return sum[0];
}
