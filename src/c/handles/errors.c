/* Each thread's last failure. */
#include <stdarg.h>
#include <stdio.h>

#include "handles.h"

static _Thread_local char message[LVTEST_MESSAGE_LENGTH];

int lvtest_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return 0;
}

const char *lvtest_error(void) { return message; }
