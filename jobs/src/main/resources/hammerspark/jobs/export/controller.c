/* See ${name}.h. */
#include "${name}.h"

typedef ${name}_real real;

/* The standard form, with its times in samples. */
static const real KP = ${kp}, TI = ${ti}, TD = ${td}, FILTER = ${filter};

/* The controller's output, and the input to send for it. */
${tables}
enum { POINTS = sizeof OUTPUTS / sizeof *OUTPUTS };

static real between(const real *from, const real *to, real value)
{
    int next = 1;
    while (next < POINTS - 1 && from[next] < value) {
        next++;
    }
    return to[next - 1] + (to[next] - to[next - 1]) * (value - from[next - 1]) / (from[next] - from[next - 1]);
}

static real within(real low, real high, real value)
{
    return value < low ? low : value > high ? high : value;
}

static int is_finite(real value)
{
    return value - value == 0;
}

void ${name}_start(${name}_state *state, real u, real setpoint, real y)
{
    state->low = OUTPUTS[0];
    state->high = OUTPUTS[POINTS - 1];
    state->error = is_finite(setpoint - y) ? setpoint - y : 0;
    state->u = u;
    state->integral = between(INPUTS, OUTPUTS, u) - KP * state->error;
    state->derivative = 0;
}

real ${name}_step(${name}_state *state, real setpoint, real y)
{
    real error = setpoint - y, others, least, most;
    if (!is_finite(error)) {
        return state->u;
    }
    state->derivative = (FILTER * state->derivative + KP * TD * (error - state->error)) / (FILTER + 1);
    state->error = error;
    others = KP * error + state->derivative;
    /* At a limit, the integral does not move on towards it. */
    least = state->low - others < state->integral ? state->low - others : state->integral;
    most = state->high - others > state->integral ? state->high - others : state->integral;
    state->integral = within(least, most, state->integral + KP * error / TI);
    state->u = between(OUTPUTS, INPUTS, within(state->low, state->high, others + state->integral));
    return state->u;
}
