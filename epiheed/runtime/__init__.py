"""What a running installation has around the science: settings, stores, the cache, jobs and the network."""
