git init -q --bare -b main ~/site.git
git init -q -b gh-pages ~/seed
(
  cd ~/seed
  put 2021-01-10 .nojekyll ''
  put 2021-01-10 CNAME example.org
  put 2021-01-10 old.html old
  record 2021-01-10 'Set up the site'
  git switch -q --orphan main
  put 2021-01-10 index.rst Home
  record 2021-01-10 'Write the home page'
  git push -q ~/hosted.git main gh-pages
)
git clone -q --depth 1 "$URL" .
put 2021-01-10 public/index.html home
put 2021-01-10 public/_static/style.css style
put 2021-01-10 manual/index.html manual
