cp -R "$PROJECT/demo/releases" .
