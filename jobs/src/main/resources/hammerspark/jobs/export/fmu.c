/* A model as an FMI 2.0 co-simulation unit. The importing tool supplies fmi2Functions.h.
 *
 * The model takes a sample at the start time and after each sample time, and holds its output in
 * between. A step of the master runs the samples from its start up to, but without, its end.
 *
 * A master reads the output of an instant before it sets the inputs of that instant. A model with a
 * delay does not need them, so its output is worked out ahead, on a copy of the state. One without
 * shows its last sample, which is one step of the master late. */
#include <string.h>

/* FMI 2.0, section 2.1.1: as source, the functions bear the model's name. A shared library has none. */
#if !defined(FMI2_FUNCTION_PREFIX) && !defined(FMI2_OVERRIDE_FUNCTION_PREFIX)
#define FMI2_FUNCTION_PREFIX ${name}_
#endif
#include "fmi2Functions.h"
#include "${name}.h"

/* Value references: the inputs from zero, and then these. */
enum { INPUTS = ${macro}_INPUTS, OUTPUT = INPUTS, SAMPLE_TIME };

/* Whether an input reaches the output within one sample. */
enum { DIRECT = ${direct} };

/* Times within this share of a sample time are the same instant. */
#define SAME_INSTANT 1e-6

/* The states of FMI 2.0, section 4.2.4, as bits. */
enum { INSTANTIATED = 1, INITIALISING = 2, RUNNING = 4, TERMINATED = 8, FAILED = 16 };

typedef struct {
    fmi2CallbackFunctions callbacks;
    char *name;
    int phase, has_stop;
    ${name}_real u[INPUTS];
    double y, sample_time, start_time, stop_time, time, samples;
    ${name}_state state, copy;
} Unit;

static void complain(const fmi2CallbackFunctions *callbacks, fmi2String name, const char *reason)
{
    if (callbacks->logger) {
        callbacks->logger(callbacks->componentEnvironment, name, fmi2Error, "logStatusError", "%s", reason);
    }
}

/* After an error, the unit can only be read, reset or freed. */
static fmi2Status refuse(fmi2Component component, const char *reason)
{
    Unit *unit = component;
    if (unit) {
        unit->phase = FAILED;
        complain(&unit->callbacks, unit->name, reason);
    }
    return fmi2Error;
}

#define ONLY_WHEN(component, phases) \
    if (!(component) || !(((Unit *)(component))->phase & (phases))) \
    return refuse(component, "the standard does not allow this call in the unit's present state")

/* How far the time is past the next sample's instant, in sample times. */
static double overdue(const Unit *unit)
{
    return (unit->time - unit->start_time) / unit->sample_time - unit->samples;
}

/* Until its first sample has run, the model stands steady at the present inputs. */
static double sample(Unit *unit, ${name}_state *state)
{
    if (unit->samples == 0) {
        ${name}_start(state, unit->u);
    }
    return ${name}_step(state, unit->u);
}

static double output(Unit *unit)
{
    if (overdue(unit) < -SAME_INSTANT || (DIRECT && unit->samples > 0)) {
        return unit->y;
    }
    unit->copy = unit->state;
    return sample(unit, &unit->copy);
}

const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }

const char *fmi2GetVersion(void) { return fmi2Version; }

fmi2Status fmi2Reset(fmi2Component component)
{
    static const ${name}_real first[INPUTS] = {${starts}};
    Unit *unit = component;
    ONLY_WHEN(unit, ~0);
    memcpy(unit->u, first, sizeof first);
    unit->sample_time = ${seconds};
    unit->start_time = unit->time = unit->samples = unit->y = 0;
    unit->has_stop = 0;
    unit->phase = INSTANTIATED;
    return fmi2OK;
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                              const fmi2CallbackFunctions *callbacks, fmi2Boolean visible, fmi2Boolean logging)
{
    (void)resources, (void)visible, (void)logging;
    if (!callbacks) {
        return NULL;
    }
    const char *fault = !name || !*name                                      ? "the instance needs a name"
                      : !guid || strcmp(guid, "${guid}") != 0 ? "the GUID is not that of this unit's modelDescription.xml"
                      : type != fmi2CoSimulation                             ? "this unit is for co-simulation only"
                      : !callbacks->allocateMemory || !callbacks->freeMemory ? "the callbacks for memory are missing"
                                                                             : NULL;
    if (fault) {
        complain(callbacks, name ? name : "${name}", fault);
        return NULL;
    }
    Unit *unit = callbacks->allocateMemory(1, sizeof(Unit) + strlen(name) + 1);
    if (unit) {
        memcpy(&unit->callbacks, callbacks, sizeof *callbacks);
        unit->name = strcpy((char *)(unit + 1), name);
        unit->phase = INSTANTIATED;
        fmi2Reset(unit);
    }
    return unit;
}

void fmi2FreeInstance(fmi2Component component)
{
    Unit *unit = component;
    if (unit) {
        unit->callbacks.freeMemory(unit);
    }
}

fmi2Status fmi2SetupExperiment(fmi2Component component, fmi2Boolean has_tolerance, fmi2Real tolerance,
                               fmi2Real start, fmi2Boolean has_stop, fmi2Real stop)
{
    Unit *unit = component;
    (void)has_tolerance, (void)tolerance;
    ONLY_WHEN(unit, INSTANTIATED);
    unit->has_stop = has_stop;
    unit->stop_time = stop;
    unit->start_time = unit->time = start;
    return fmi2OK;
}

static fmi2Status pass(fmi2Component component, int from, int to)
{
    ONLY_WHEN(component, from);
    ((Unit *)component)->phase = to;
    return fmi2OK;
}

fmi2Status fmi2EnterInitializationMode(fmi2Component component) { return pass(component, INSTANTIATED, INITIALISING); }

fmi2Status fmi2ExitInitializationMode(fmi2Component component) { return pass(component, INITIALISING, RUNNING); }

fmi2Status fmi2Terminate(fmi2Component component) { return pass(component, RUNNING, TERMINATED); }

fmi2Status fmi2GetReal(fmi2Component component, const fmi2ValueReference references[], size_t count, fmi2Real values[])
{
    Unit *unit = component;
    ONLY_WHEN(unit, ~INSTANTIATED);
    for (size_t i = 0; i < count; i++) {
        if (references[i] > SAMPLE_TIME) {
            return refuse(unit, "there is no such variable");
        }
        values[i] = references[i] == SAMPLE_TIME ? unit->sample_time
                  : references[i] == OUTPUT      ? output(unit)
                                                 : unit->u[references[i]];
    }
    return fmi2OK;
}

fmi2Status fmi2SetReal(fmi2Component component, const fmi2ValueReference references[], size_t count, const fmi2Real values[])
{
    Unit *unit = component;
    ONLY_WHEN(unit, INSTANTIATED | INITIALISING | RUNNING);
    for (size_t i = 0; i < count; i++) {
        if (references[i] < INPUTS) {
            unit->u[references[i]] = (${name}_real)values[i];
        } else if (references[i] == SAMPLE_TIME && unit->phase != RUNNING && values[i] > 0) {
            unit->sample_time = values[i];
        } else {
            return refuse(unit, "only the inputs can be set, and before the start a positive sample time");
        }
    }
    return fmi2OK;
}

fmi2Status fmi2DoStep(fmi2Component component, fmi2Real time, fmi2Real step, fmi2Boolean final)
{
    Unit *unit = component;
    (void)final;
    ONLY_WHEN(unit, RUNNING);
    if (!(step >= 0)) {
        return refuse(unit, "a step must not be negative");
    }
    if (unit->has_stop && time + step > unit->stop_time + SAME_INSTANT * unit->sample_time) {
        return refuse(unit, "the step ends after the stop time");
    }
    for (unit->time = time + step; overdue(unit) > SAME_INSTANT; unit->samples++) {
        unit->y = sample(unit, &unit->state);
    }
    return fmi2OK;
}

/* The rest of the interface, which has nothing to do here. */
#if defined(__GNUC__)
#pragma GCC diagnostic ignored "-Wunused-parameter"
#endif
#define ACCEPT { return fmi2OK; }
#define REFUSE { return refuse(c, "this unit does not support the call"); }
#define NO_STATUS { ONLY_WHEN(c, RUNNING | TERMINATED); return fmi2Discard; }
#define ONLY_REALS { return n == 0 ? fmi2OK : refuse(c, "all variables are real"); }
typedef const fmi2ValueReference *References;

fmi2Status fmi2SetDebugLogging(fmi2Component c, fmi2Boolean on, size_t n, const fmi2String categories[]) ACCEPT
fmi2Status fmi2GetInteger(fmi2Component c, References r, size_t n, fmi2Integer values[]) ONLY_REALS
fmi2Status fmi2GetBoolean(fmi2Component c, References r, size_t n, fmi2Boolean values[]) ONLY_REALS
fmi2Status fmi2GetString(fmi2Component c, References r, size_t n, fmi2String values[]) ONLY_REALS
fmi2Status fmi2SetInteger(fmi2Component c, References r, size_t n, const fmi2Integer values[]) ONLY_REALS
fmi2Status fmi2SetBoolean(fmi2Component c, References r, size_t n, const fmi2Boolean values[]) ONLY_REALS
fmi2Status fmi2SetString(fmi2Component c, References r, size_t n, const fmi2String values[]) ONLY_REALS
fmi2Status fmi2GetFMUstate(fmi2Component c, fmi2FMUstate *state) REFUSE
fmi2Status fmi2SetFMUstate(fmi2Component c, fmi2FMUstate state) REFUSE
fmi2Status fmi2FreeFMUstate(fmi2Component c, fmi2FMUstate *state) REFUSE
fmi2Status fmi2SerializedFMUstateSize(fmi2Component c, fmi2FMUstate state, size_t *size) REFUSE
fmi2Status fmi2SerializeFMUstate(fmi2Component c, fmi2FMUstate state, fmi2Byte bytes[], size_t size) REFUSE
fmi2Status fmi2DeSerializeFMUstate(fmi2Component c, const fmi2Byte bytes[], size_t size, fmi2FMUstate *state) REFUSE
fmi2Status fmi2GetDirectionalDerivative(fmi2Component c, References of, size_t n, References by, size_t m,
                                        const fmi2Real seed[], fmi2Real values[]) REFUSE
fmi2Status fmi2SetRealInputDerivatives(fmi2Component c, References r, size_t n, const fmi2Integer orders[], const fmi2Real values[]) REFUSE
fmi2Status fmi2GetRealOutputDerivatives(fmi2Component c, References r, size_t n, const fmi2Integer orders[], fmi2Real values[]) REFUSE
fmi2Status fmi2CancelStep(fmi2Component c) REFUSE
fmi2Status fmi2GetStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Status *value) NO_STATUS
fmi2Status fmi2GetRealStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Real *value) NO_STATUS
fmi2Status fmi2GetIntegerStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Integer *value) NO_STATUS
fmi2Status fmi2GetBooleanStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Boolean *value) NO_STATUS
fmi2Status fmi2GetStringStatus(fmi2Component c, const fmi2StatusKind kind, fmi2String *value) NO_STATUS
