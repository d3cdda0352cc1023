"""The routes under /private, which only the page calls. They may change with any release."""
