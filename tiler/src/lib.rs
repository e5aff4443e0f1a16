//! Internal to Cullet: kernel cache, batches, bins, tiles and threads
