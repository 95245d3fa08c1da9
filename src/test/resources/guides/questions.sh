snapshot() {
  for path in .env config/.env build/app.o src/app.c; do
    put "$1" "$2/$path" "$2"
  done
  put "$1" "$2/.gitignore" build/
}
snapshot 2020-03-01 snapshots/app-1.0
snapshot 2020-06-10 snapshots/app-1.1
