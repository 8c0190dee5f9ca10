/* Making, measuring and moving polygons. */
#include "shape.h"

#include "text.h"

Shapes *
shapes_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
}

Shape *
shape_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
}

Ring *
shape_add_ring (Shape *shape)
{
  Ring *ring = g_array_new (FALSE, FALSE, sizeof (Vec2));
  g_ptr_array_add (shape, ring);
  return ring;
}

double
ring_signed_area (const Ring *ring)
{
  const Vec2 *corners = ring_corners (ring);
  double twice = 0;

  for (guint i = 1; i + 1 < ring->len; i++)
    twice += vec2_cross (vec2_sub (corners[i], corners[0]), vec2_sub (corners[i + 1], corners[0]));
  return twice / 2;
}

Bounds
shapes_bounds (const Shapes *shapes)
{
  Bounds bounds = BOUNDS_EMPTY;

  for (guint i = 0; i < shapes->len; i++) {
    const Ring *outline = ((Shape *) shapes->pdata[i])->pdata[0];
    for (guint corner = 0; corner < outline->len; corner++)
      bounds = bounds_add (bounds, ring_corners (outline)[corner]);
  }
  return bounds;
}

static void
reverse (Ring *ring)
{
  Vec2 *corners = ring_corners (ring);

  for (guint i = 0; i < ring->len / 2; i++) {
    Vec2 first = corners[i];
    corners[i] = corners[ring->len - 1 - i];
    corners[ring->len - 1 - i] = first;
  }
}

Shape *
shape_map (const Shape *shape, CornerFunc func, gconstpointer data)
{
  Shape *moved = shape_new ();

  for (guint i = 0; i < shape->len; i++) {
    const Ring *from = shape->pdata[i];
    Ring *to = g_array_set_size (shape_add_ring (moved), from->len);

    for (guint corner = 0; corner < from->len; corner++)
      ring_corners (to)[corner] = func (ring_corners (from)[corner], data);
    if ((ring_signed_area (to) > 0) != (i == 0))
      reverse (to);
  }
  return moved;
}

Shapes *
shapes_map (const Shapes *shapes, CornerFunc func, gconstpointer data)
{
  Shapes *moved = shapes_new ();

  for (guint i = 0; i < shapes->len; i++)
    g_ptr_array_add (moved, shape_map (shapes->pdata[i], func, data));
  return moved;
}

void
corner_append_json (Vec2 corner, GString *json)
{
  g_string_append_printf (json, "[%s,%s]", text_number (corner.x, DEGREE_DECIMALS).text,
                          text_number (corner.y, DEGREE_DECIMALS).text);
}

void
shape_append_json (const Shape *shape, GString *json)
{
  g_string_append_c (json, '[');
  for (guint i = 0; i < shape->len; i++) {
    const Ring *ring = shape->pdata[i];

    g_string_append (json, i > 0 ? ",[" : "[");
    for (guint corner = 0; corner <= ring->len; corner++) {
      corner_append_json (ring_corners (ring)[corner % ring->len], json);
      g_string_append_c (json, corner < ring->len ? ',' : ']');
    }
  }
  g_string_append_c (json, ']');
}

void
shapes_append_json (const Shapes *shapes, GString *json)
{
  g_string_append_c (json, '[');
  for (guint i = 0; i < shapes->len; i++)
    shape_append_json (shapes->pdata[i], g_string_append (json, i > 0 ? "," : ""));
  g_string_append_c (json, ']');
}
