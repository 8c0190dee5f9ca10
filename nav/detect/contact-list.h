/* The objects that a stream has told of so far: the latest record of each id, less those that were retracted. */
#pragma once

#include "records.h"

typedef struct _ContactList ContactList;

ContactList *contact_list_new (void);
void contact_list_free (ContactList *list);

/* Takes any record. Sightings and other kinds change nothing. */
void contact_list_update (ContactList *list, const SubseaRecord *record);

/* The SubseaLandmark records in order of id. They are the list's, and are valid until its next update. */
GPtrArray *contact_list_get (const ContactList *list);

/* "raised", "sunken" or "unknown". */
const char *contact_class_name (SubseaLandmarkClass classification);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ContactList, contact_list_free)
