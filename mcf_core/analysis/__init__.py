"""Questions that take several solves, or a second look at one."""
