/* Fills the tables of lvtest_startup as the library is loaded, before a program's own constructors run. */
void lvtest_fill_tables(void);

#ifdef __APPLE__ /* its linker takes no priority */
__attribute__((constructor))
#else
__attribute__((constructor(101)))
#endif
static void start(void) { lvtest_fill_tables(); }

/* Initiation calls this, so that a static link takes in this file. */
void lvtest_require_startup(void) {}
