"""Local data of an operator: what it does at each class of finite singularities, and at infinity."""
