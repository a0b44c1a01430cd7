/* This header exists only to be included: Linux has no code range or procedure descriptors. */
