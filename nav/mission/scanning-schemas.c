/* The schemas of the records of scanning sonars. */
#include "schema-fields.h"

const Schema scanning_schemas[] = {
  { NULL },
};
