for version in 1.2 1.3; do
  put 2021-01-10 "libfoo-$version/foo.c" "int version = $version;\n\n\n\nint limit = 10;"
  put 2021-01-10 "libfoo-$version/tests/run.sh" true
  pack "libfoo-$version"
done
git init -q -b main app
cd app
git remote add origin "$URL"
put 2021-01-10 app.c app
record 2021-01-10 'Start the app'
git push -qu origin main
