/* Walks through the data of an MCAP file, in and out of its chunks, and gets past damage. */
#pragma once

#include "input-file.h"
#include "mcap.h"

typedef struct _McapScanner McapScanner;

/* Warns of each fault through @notes. Only a file that cannot be read is an error there. */
McapScanner *mcap_scanner_new (const char *path, Notes *notes, GError **error);
void mcap_scanner_free (McapScanner *self);

/* For a file that is the copy of the one that the user knows. */
void mcap_scanner_rename (McapScanner *self, const char *name);

const InputFile *mcap_scanner_file (const McapScanner *self);

/* The next entry, with those in a chunk standing for it. @content is valid until the next call of any of these. */
gboolean mcap_scanner_next (McapScanner *self, guint8 *opcode, Cursor *content);

/* Of the entry that was given last, or of its chunk. */
guint64 mcap_scanner_offset (const McapScanner *self);

/* Goes on from the entry at @offset. */
void mcap_scanner_jump (McapScanner *self, guint64 offset);

/* The entries of the summary. There are none if it is missing or fails its checksum. */
Cursor mcap_scanner_summary (McapScanner *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (McapScanner, mcap_scanner_free)
