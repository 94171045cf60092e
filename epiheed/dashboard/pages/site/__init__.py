"""What all pages share: the frame around them, the address, and the callbacks that answer the browser."""
