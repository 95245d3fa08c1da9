git init -q -b main app
cd app
git remote add origin ~/hosted.git
mkdir ../old
for n in 0 1 2; do
  put "2020-0$((n + 1))-10" README "An app\nVersion 1.$n"
  put "2020-0$((n + 1))-10" app.c "int retries = $n;"
  record "2020-0$((n + 1))-10" 'Work on the app'
  git archive --prefix "app-1.$n/" HEAD | tar -xC ../old
done
put 2020-02-10 ../old/app-1.1/configure 'generated'
put 2020-03-10 ../old/app-1.2/app.c 'int retries = 20;'
put 2021-01-10 .gitattributes 'tests export-ignore'
put 2021-01-10 README 'An app'
put 2021-01-10 app.c 'int retries = 3;'
put 2021-01-10 util.c 'int one;'
put 2021-01-10 tests/run.sh 'true'
record 2021-01-10 'Release 1.3'
git tag v1.3
git archive --prefix app-1.3/ -o ../app-1.3.tar.gz v1.3
put 2021-02-18 util.c 'int two;'
record 2021-02-18 'Improve the helpers'
git archive --prefix drop/ HEAD | tar -xC ..
put 2021-05-03 README 'A better app'
record 2021-05-03 'Release 1.4'
git tag v1.4
git push -q --tags origin main
cd ..
put 2021-03-01 drop/app.c 'int retries = 5;'
put 2021-03-01 drop/configure 'generated'
pack drop
