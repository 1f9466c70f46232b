"""From terms and closed forms to the shortest expression trees."""
