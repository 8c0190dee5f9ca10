/* All that the command prints while a pipeline runs: the progress bar, warnings, and the summary. */
#pragma once

#include <glib.h>

typedef struct _Console Console;

/* The bar is drawn only on a terminal, and never when @quiet. */
Console *console_new (gboolean quiet);
void console_free (Console *console);

/* The bar shows the slowest of the workers. */
void console_progress (Console *console, gconstpointer worker, double fraction);

/* Such as an address that is being served. It goes to standard error, even when quiet, so --json stays whole. */
void console_notice (Console *console, const char *text);

void console_warn (Console *console, const char *format, ...) G_GNUC_PRINTF (2, 3);
void console_error (Console *console, const char *text);
gboolean console_has_error (const Console *console);

/* @figures is an a{sv}. A later figure replaces an earlier one of its name. */
void console_add_figures (Console *console, GVariant *figures);

void console_print_summary (Console *console);
void console_print_json (Console *console);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Console, console_free)
