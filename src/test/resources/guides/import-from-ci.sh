release() {
  put "$1" "$2/app.c" "${2#*/}"
  pack "$2"
}
release 2021-01-10 releases/app-1.0
release 2021-06-01 releases/app-2.0
release 2021-07-15 incoming/app-1.0.1
