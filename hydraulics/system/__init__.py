"""The system curves of an installation, the pressure along its main, and the warnings about both."""
