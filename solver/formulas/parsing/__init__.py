"""From text and LaTeX to expression trees."""
