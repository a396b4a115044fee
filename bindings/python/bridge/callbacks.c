/* Passes progress to a Python function, and keeps any exception that comes out of it.
 *
 * A ctypes callback cannot: Python runs pending signal handlers on entry to a function, before any `try` in
 * it, and ctypes prints and drops what they raise. */
#include "bridge.h"

#include <stddef.h>

/* From Python's stable ABI, so that one build serves every version and needs no headers. */
typedef struct PyObject PyObject;
int PyGILState_Ensure(void);
void PyGILState_Release(int state);
PyObject *PyObject_CallFunction(PyObject *function, const char *format, ...);
void Py_DecRef(PyObject *object);
void PyErr_Fetch(PyObject **type, PyObject **value, PyObject **traceback);
void PyErr_Restore(PyObject *type, PyObject *value, PyObject *traceback);

/* Mirrored by _Watcher in _settings.py. */
struct stir_python_watcher {
    PyObject *report;
    PyObject *type, *value, *traceback; /* of the exception */
};

int stir_python_progress(void *watcher, const char *stage, double fraction) {
    stir_python_watcher *watch = watcher;
    if (!watch->type) {
        const int state = PyGILState_Ensure();
        Py_DecRef(PyObject_CallFunction(watch->report, "sd", stage, fraction));
        PyErr_Fetch(&watch->type, &watch->value, &watch->traceback);
        PyGILState_Release(state);
    }
    return watch->type != NULL;
}

void stir_python_raise(stir_python_watcher *watcher) {
    const stir_python_watcher kept = *watcher;
    *watcher = (stir_python_watcher){.report = kept.report};
    PyErr_Restore(kept.type, kept.value, kept.traceback);
}
