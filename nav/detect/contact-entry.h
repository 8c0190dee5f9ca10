/* A contact as the lists give it. Every format carries the same fields. */
#pragma once

#include "geodesy.h"
#include "output-file.h"
#include "text.h"

#include <subsea/record.h>

#define MOST_CONTACT_FIELDS 24

/* What a surveyor has said of a contact. The texts are UTF-8, and may hold anything. */
typedef struct {
  const char *id;
  const char *status, *origin;
  const char *name, *classification, *note; /* or NULL */
} ContactReview;

typedef struct {
  const SubseaLandmark *landmark;
  ContactReview review; /* all NULL outside a survey's package */
} ListedContact;

typedef enum {
  FIELD_COUNT,
  FIELD_NUMBER,
  FIELD_TRUTH,
  FIELD_TEXT,
} FieldType;

typedef struct {
  const char *name;
  FieldType type;
  const char *borrowed; /* a text of any length, or NULL if the value is its own */
  ShortText own;
} ContactField;

typedef struct {
  const ListedContact *contact;
  ShortText id, latitude, longitude, time;
  ContactField fields[MOST_CONTACT_FIELDS];
  guint field_count;
} ContactEntry;

/* It borrows from @contact. */
ContactEntry contact_entry_of (const ListedContact *contact);

/* Empty if it is not known. */
static inline const char *
contact_field_value (const ContactField *field)
{
  return field->borrowed ? field->borrowed : field->own.text;
}

/* What a map calls it: its id, and then any name. */
char *contact_entry_make_title (const ContactEntry *entry);

/* The contacts that have a position, on their way into a file. */
typedef struct {
  const GArray *contacts; /* of ListedContact */
  ContactEntry columns;   /* of no contact, for the names and types of the fields */
  const char *crs;        /* for formats that cannot hold degrees; NULL is the UTM zone of the first contact */
} ContactTable;

static inline ContactEntry
contact_table_entry (const ContactTable *table, guint index)
{
  return contact_entry_of (&g_array_index (table->contacts, ListedContact, index));
}

/* None of these commits @file. */
gboolean contacts_write_geojson (const ContactTable *table, OutputFile *file, GError **error);
gboolean contacts_write_csv (const ContactTable *table, OutputFile *file, GError **error);
gboolean contacts_write_kml (const ContactTable *table, OutputFile *file, GError **error);
gboolean contacts_write_gpx (const ContactTable *table, OutputFile *file, GError **error);
gboolean contacts_write_geopackage (const ContactTable *table, OutputFile *file, GError **error);
gboolean contacts_write_dxf (const ContactTable *table, OutputFile *file, GError **error);
