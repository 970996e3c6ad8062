/* Dynamics that depend on their own output. The states are the level, its difference, and so on. z
 * holds the level, the rate and the inputs, each less its centre and over its span. Each term has its
 * factor's place in z or -1, its number of steps, its shift, its direction, and its weights. */
typedef struct {
    long states, signals, terms, resting;
    real bias, size, leak;
    const real *pulls, *centres, *spans, *table;
} loop;

static real feedback(const loop *own, const real *z)
{
    const real *term = own->table;
    real total = 0;
    for (long left = own->terms; left > 0; left--) {
        long factor = (long)term[0], steps = (long)term[1];
        real x = term[2], sum = 0;
        term += 3;
        for (long place = 0; place < own->signals; place++) {
            x += *term++ * z[place];
        }
        for (long k = 0; k < steps; k++) {
            real at = 3 * clamp((x - (real)k) / 3);
            sum += *term++ * at * (27 + at * at) / (27 + 9 * at * at);
        }
        total += factor < 0 ? sum : 2 * clamp(z[factor] / 2) * sum;
    }
    return own->bias + own->size * total;
}

static real loop_force(const loop *own, real *z, real sum, real x)
{
    z[own->resting] = (x - own->centres[own->resting]) / own->spans[own->resting];
    return sum + feedback(own, z) - own->leak * x;
}

/* Puts the level where it settles, or behind an integrator the rate. Of several such places it is
 * the first from the centre. Returns the level. */
static real loop_start(const loop *own, real *state, real *z, real sum)
{
    real centre = own->centres[own->resting], span = own->spans[own->resting];
    real inner = centre, outer, sign;
    fill(state, 2 * own->states, 0);
    z[0] = -own->centres[0] / own->spans[0];
    z[1] = -own->centres[1] / own->spans[1];
    sign = loop_force(own, z, sum, centre) < 0 ? -1 : 1;
    for (outer = centre + sign * span / 8; sign * loop_force(own, z, sum, outer) > 0;) {
        real gone = sign * (outer - centre);
        inner = outer;
        outer += sign * (gone < 2 * span ? span / 8 : gone);
    }
    for (int halvings = 0; halvings < 64; halvings++) {
        real middle = (inner + outer) / 2;
        *(sign * loop_force(own, z, sum, middle) > 0 ? &inner : &outer) = middle;
    }
    if (own->resting < own->states) {
        state[2 * own->resting] = inner;
    }
    return state[0];
}

/* Each state is followed by its carry. */
static real loop_step(const loop *own, real *state, real *z, real change)
{
    for (long i = 0; i < own->states; i++) {
        change -= own->pulls[i] * state[2 * i];
        if (i < 2) {
            z[i] = (state[2 * i] - own->centres[i]) / own->spans[i];
        }
    }
    change += feedback(own, z);
    for (long i = own->states - 1; i >= 0; i--) {
        change = add(state + 2 * i, change);
    }
    return change;
}
