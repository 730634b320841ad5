"""Stage 4 joins the compiled parts into one transducer, and imports or exports one."""
