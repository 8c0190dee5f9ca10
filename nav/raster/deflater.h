/* Packs tiles in the zlib format. ISA-L does that four times as fast as libdeflate, and speckle comes out as small.
 */
#pragma once

#include <glib.h>

/* The room that @size bytes may need. */
#define DEFLATED_BOUND(size) ((size) + (size) / 64 + 512)

typedef struct _Deflater Deflater;

Deflater *deflater_new (void);
void deflater_free (Deflater *deflater);

/* Returns the size of the result. */
gsize deflater_pack (Deflater *deflater, gconstpointer bytes, gsize size, guint8 *packed);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Deflater, deflater_free)
