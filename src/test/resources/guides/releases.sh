# The files all have one date, as after copying, so only NEWS knows when a release came out.
release() {
  put 2024-01-01 "downloads/sift-$1/NEWS" "$2"
  put 2024-01-01 "downloads/sift-$1/sift.c" "version $1"
  pack "downloads/sift-$1"
}
first='## 1.0 - 2015-03-01\n\n- The first release.'
second="## 1.1 - 2015-09-14\n\n- Read from standard input.\n\n$first"
release 1.0 "$first"
release 1.1 "$second"
release 1.1.1 "## 1.1.1 - 2016-08-02\n\n- Fix a crash on empty lines.\n\n$second"
release 2.0 "## 2.0 - 2016-05-20\n\n- Add regular expressions.\n- Drop the option -x.\n\n$second"
release 2.1 "## 2.1 - 2016-11-30\n\n- Search in folders."
mkdir incoming
mv downloads/sift-2.1.tar.gz incoming

git init -q --bare -b main ~/project.git
git init -q -b main project
cd project
git remote add origin ~/project.git
put 2017-02-01 sift.c 'in git'
record 2017-02-01 'Move to git'
put 2017-04-11 sift.c 'faster'
record 2017-04-11 'Speed up the search'
git push -q origin main
