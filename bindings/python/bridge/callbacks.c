/* Calls Python functions from C, and keeps any exception that comes out of them.
 *
 * A ctypes callback cannot: Python runs pending signal handlers on entry to a function, before any `try` in
 * it, and ctypes prints and drops what they raise. */
#include "bridge.h"

#include <math.h>
#include <stddef.h>

/* From Python's stable ABI, so that one build serves every version and needs no headers. */
typedef struct PyObject PyObject;
int PyGILState_Ensure(void);
void PyGILState_Release(int state);
PyObject *PyObject_CallFunction(PyObject *function, const char *format, ...);
void Py_DecRef(PyObject *object);
double PyComplex_RealAsDouble(PyObject *number);
double PyComplex_ImagAsDouble(PyObject *number);
void PyErr_Fetch(PyObject **type, PyObject **value, PyObject **traceback);
void PyErr_Restore(PyObject *type, PyObject *value, PyObject *traceback);

/* Mirrored by Watcher in _library.py. */
struct stir_python_watcher {
    PyObject *function;
    PyObject *type, *value, *traceback; /* of the exception */
};

int stir_python_progress(void *watcher, const char *stage, double fraction) {
    stir_python_watcher *watch = watcher;
    if (!watch->type) {
        const int state = PyGILState_Ensure();
        Py_DecRef(PyObject_CallFunction(watch->function, "sd", stage, fraction));
        PyErr_Fetch(&watch->type, &watch->value, &watch->traceback);
        PyGILState_Release(state);
    }
    return watch->type != NULL;
}

stir_complex stir_python_curve(void *watcher, double t) {
    stir_python_watcher *watch = watcher;
    stir_complex point = {NAN, NAN};
    if (!watch->type) {
        const int state = PyGILState_Ensure();
        PyObject *number = PyObject_CallFunction(watch->function, "d", t);
        if (number)
            point = (stir_complex){PyComplex_RealAsDouble(number), PyComplex_ImagAsDouble(number)};
        Py_DecRef(number);
        PyErr_Fetch(&watch->type, &watch->value, &watch->traceback);
        PyGILState_Release(state);
    }
    return point;
}

void stir_python_raise(stir_python_watcher *watcher) {
    const stir_python_watcher kept = *watcher;
    *watcher = (stir_python_watcher){.function = kept.function};
    PyErr_Restore(kept.type, kept.value, kept.traceback);
}
