/* A controller that Hammerspark tuned.
${description} */
#ifndef ${macro}_H
#define ${macro}_H

#ifdef __cplusplus
extern "C" {
#endif

/* Call the step once in each such time, in the unit of the log's time column. */
#define ${macro}_SAMPLE_TIME ${sample_time}

/* The number type. For 32 bits, define HAMMERSPARK_REAL as float wherever this file is included. */
#ifdef HAMMERSPARK_REAL
typedef HAMMERSPARK_REAL ${name}_real;
#else
typedef double ${name}_real;
#endif

typedef struct {
    /* The limits of the controller's output. They start as the fitted range, and you may narrow them. */
    ${name}_real low, high;
    ${name}_real integral, derivative, error, u;
} ${name}_state;

/* Takes over without a bump, from the input u at which the valve stands. */
void ${name}_start(${name}_state *state, ${name}_real u, ${name}_real setpoint, ${name}_real y);

/* Returns the input to send. If the set point or y is not a finite number, it holds the last one. */
${name}_real ${name}_step(${name}_state *state, ${name}_real setpoint, ${name}_real y);

#ifdef __cplusplus
}
#endif

#endif
