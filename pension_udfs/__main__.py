from pension_udfs.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
