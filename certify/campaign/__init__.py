"""Long runs made of many tasks: where they run, how they resume, and how they show progress."""
