# What the other scripts share. Each of them makes the files that a page of the manual starts from.

# put DATE PATH TEXT: writes a file of that date.
put() {
  mkdir -p "$(dirname "$2")"
  printf '%b\n' "$3" > "$2"
  touch -d "$1 12:00" "$2"
}

# pack FOLDER: replaces a folder with a tarball of it.
pack() {
  tar -czf "$1.tar.gz" -C "$(dirname "$1")" "$(basename "$1")"
  rm -r "$1"
}

# record DATE MESSAGE: commits the whole work tree.
record() {
  git add -A
  GIT_AUTHOR_DATE="$1 12:00" GIT_COMMITTER_DATE="$1 12:00" git commit -qm "$2"
}

git init -q --bare -b main ~/hosted.git
git config --global user.name 'Example Author'
