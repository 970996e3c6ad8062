/* One sample of a row of lags, each with a gain of one. A lag has the constants pull and drag, and
 * the weights of its position and of its speed in the result. Without drag it is of first order.
 * Its state is its position and its speed, each with a carry. */
static real sections(const real *constants, long count, real *state, real x)
{
    real y = 0;
    for (; count > 0; count--, constants += 4, state += 4) {
        real position = state[0], speed = state[2], pull = constants[0] * (x - position);
        y += constants[2] * position + constants[3] * speed;
        if (constants[1] > 0) {
            add(state, speed);
            add(state + 2, pull - constants[1] * speed);
        } else {
            add(state, pull);
        }
        x = position;
    }
    return y;
}
