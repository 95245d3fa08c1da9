# step FOLDER DATE FILE TEXT: prints the context diff that gives a file this text.
step() {
  rm -rf old
  cp -a "$1" old
  put "$2" "$1/$3" "$4"
  diff -rc old "$1" || true
}

put 2016-09-15 downloads/shell-4.4/history.c 'int size;'
put 2016-09-15 downloads/shell-4.4/parse.y 'word'
cp -a downloads/shell-4.4 new
pack downloads/shell-4.4
{ echo 'The history could overflow.'; step new 2016-11-14 history.c 'long size;'; } > downloads/shell44-001
{ echo 'Quoting was lost in here-documents.'; step new 2017-01-20 parse.y 'quoted word'; } | gzip > downloads/shell44-002.gz

put 2004-01-01 kernel/kernel-2.6/Makefile 'LEVEL = 0'
for level in 1 2; do
  put "2004-0$level-10" "level-$level/Makefile" "LEVEL = $level"
  (cd kernel && diff -ru kernel-2.6 "../level-$level" | sed 's,\.\./level,level,' > "patch-2.6.$level") || true
done
pack kernel/kernel-2.6

for part in 1 2 3 4 5 6 7 8 9; do
  put 2020-01-10 "drops/sdk-1.0/src/part$part.c" "part $part"
done
pack drops/sdk-1.0
put 2020-03-10 update/src/part3.c 'part 3, mended'
zip -qr drops/sdk-1.1-update.zip update
