static void fill(real *values, long count, real value)
{
    for (long k = 0; k < count; k++) {
        values[k] = value;
    }
}
