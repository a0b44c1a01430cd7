/* This header exists only to be included: it lacks the Alpha's floating-point control. Use fenv.h. */
