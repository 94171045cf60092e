"""What all pages share on the server: reading the address, acting on a control, and answering the browser."""
