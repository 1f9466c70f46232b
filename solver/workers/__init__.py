"""Work within hard limits. FLINT cannot be interrupted, so it is done in processes that can be killed."""
