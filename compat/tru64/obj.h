/* This header exists only to be included: it lacks struct obj and its functions. Use st.h. */
