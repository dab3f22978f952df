/* MinGW's exp, log, sin and cos compute on the x87, at whatever precision the process has set. A program built by MinGW
 * sets 64 bits, but python.exe sets 53, which changes their last bits. So that a driver and its port get the same
 * results, the extension and the DLLs reach these functions through wrappers (ld --wrap), which set 64 bits for the call.
 */
#include <complex.h>

static inline unsigned short set_extended_precision(void)
{
    unsigned short before, extended;
    __asm__ volatile("fnstcw %0" : "=m"(before));
    extended = before | 0x300;
    __asm__ volatile("fldcw %0" : : "m"(extended) : "memory");
    return before;
}

static inline void restore_precision(unsigned short before) { __asm__ volatile("fldcw %0" : : "m"(before) : "memory"); }

#define WRAP(name, parameters, arguments) \
    double __real_##name parameters; \
    double __wrap_##name parameters \
    { \
        const unsigned short before = set_extended_precision(); \
        const double result = __real_##name arguments; \
        restore_precision(before); \
        return result; \
    }

WRAP(atan, (double x), (x))
WRAP(cabs, (double complex z), (z))
WRAP(cos, (double x), (x))
WRAP(cosh, (double x), (x))
WRAP(exp, (double x), (x))
WRAP(log, (double x), (x))
WRAP(pow, (double x, double y), (x, y))
WRAP(sin, (double x), (x))
WRAP(sinh, (double x), (x))

void __real_sincos(double x, double *sine, double *cosine);
void __wrap_sincos(double x, double *sine, double *cosine)
{
    const unsigned short before = set_extended_precision();
    __real_sincos(x, sine, cosine);
    restore_precision(before);
}
