/* What the files that list the schemas' fields share. Recordings depend on the fields' numbers: add new ones, and
 * never change or reuse one. */
#pragma once

#include "schema.h"

#define NAMED(name, type, Owner, member) name, type, offsetof (Owner, member), sizeof (((Owner *) NULL)->member)
#define DOUBLE(Owner, member) NAMED (#member, FIELD_DOUBLE, Owner, member)
#define UNSIGNED(Owner, member) NAMED (#member, FIELD_UNSIGNED, Owner, member)
#define INT64(Owner, member) NAMED (#member, FIELD_INT64, Owner, member)
#define CHARS(Owner, member) NAMED (#member, FIELD_CHARS, Owner, member)
#define MESSAGE(Owner, member) NAMED (#member, FIELD_MESSAGE, Owner, member)

/* The rest of the header is the channel, and the time of the MCAP message. */
#define HEADER                                                                                                     \
  [1] = { UNSIGNED (SubseaRecord, sensor) }, [2] = { NAMED ("record_flags", FIELD_UNSIGNED, SubseaRecord, flags) }

#define SCHEMA(name, fields, Layout) SCHEMA_PACKAGE, name, fields, G_N_ELEMENTS (fields), sizeof (Layout)

extern const Schema pose_schema;

/* The fields of a SubseaPosed. */
#define POSED(Owner)                                                                                               \
  HEADER, [3] = { MESSAGE (Owner, pose), &pose_schema }, [4] = { UNSIGNED (Owner, flags) },                        \
          [5] = { UNSIGNED (Owner, number) }

/* The schemas of whole records. Each list ends with an empty row. */
extern const Schema multibeam_schemas[], scanning_schemas[], camera_schemas[];
