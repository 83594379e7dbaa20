from xlplanner.cli import main

main(prog_name="xlplanner")
