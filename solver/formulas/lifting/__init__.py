"""From expression trees to exact algebra: constants, rational functions, terms and closed forms."""
