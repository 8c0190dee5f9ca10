/* The schemas of the records of cameras. */
#include "schema-fields.h"

const Schema camera_schemas[] = {
  { NULL },
};
