copy() {
  put "$1" "$2/intro.tex" "Introduction"
  put "$1" "$2/refs.bib" "References"
  put "$1" "$2/thesis.tex" "The text of $1"
}
copy 2019-01-15 copies/thesis_old
copy 2019-03-02 'copies/thesis (2)'
put 2019-03-02 'copies/thesis (2)/results.tex' Results
copy 2019-06-20 Documents/thesis
put 2019-06-20 Documents/thesis/results.tex 'More results'
put 2019-06-20 Documents/thesis/.env PASSWORD=secret
put 2019-06-20 Documents/thesis/Thumbs.db pictures
zip -qr copies/thesis_FINAL.zip Documents
rm -r Documents
