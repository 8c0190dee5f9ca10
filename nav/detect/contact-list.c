/* The latest record of each object. */
#include "contact-list.h"

#include "order.h"

struct _ContactList {
  GTree *by_id;
};

ContactList *
contact_list_new (void)
{
  ContactList *list = g_new (ContactList, 1);
  list->by_id = g_tree_new_full (compare_uint_keys, NULL, NULL, g_free);
  return list;
}

void
contact_list_free (ContactList *list)
{
  g_tree_unref (list->by_id);
  g_free (list);
}

void
contact_list_update (ContactList *list, const SubseaRecord *record)
{
  const SubseaLandmark *landmark = record_as_landmark (record);
  if (!landmark || landmark->flags & SUBSEA_LANDMARK_SIGHTING)
    return;

  g_tree_remove (list->by_id, GUINT_TO_POINTER (landmark->id));
  if (!(landmark->flags & SUBSEA_LANDMARK_RETRACTED))
    g_tree_insert (list->by_id, GUINT_TO_POINTER (landmark->id), g_memdup2 (record, record->size));
}

GPtrArray *
contact_list_get (const ContactList *list)
{
  GPtrArray *contacts = g_ptr_array_new ();
  for (GTreeNode *node = g_tree_node_first (list->by_id); node; node = g_tree_node_next (node))
    g_ptr_array_add (contacts, g_tree_node_value (node));
  return contacts;
}

const char *
contact_class_name (SubseaLandmarkClass classification)
{
  switch (classification) {
  case SUBSEA_CLASS_RAISED:
    return "raised";
  case SUBSEA_CLASS_SUNKEN:
    return "sunken";
  default:
    return "unknown";
  }
}
