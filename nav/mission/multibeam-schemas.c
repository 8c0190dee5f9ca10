/* The schemas of the records of multibeam sonars. */
#include "schema-fields.h"

const Schema multibeam_schemas[] = {
  { NULL },
};
