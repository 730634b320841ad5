from oefst.cli import main

main()
