/* Returns the value from `rows` samples ago, and keeps x in its place. */
static real delay(real *past, long *oldest, long rows, real x)
{
    real y = past[*oldest];
    past[*oldest] = x;
    *oldest = (*oldest + 1) % rows;
    return y;
}
