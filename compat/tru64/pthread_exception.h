/* This header exists only to be included: it lacks TRY, CATCH and the rest of DECthreads' exceptions. */
