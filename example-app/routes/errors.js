export function notFound(_req, res) {
  res.status(404).render('not-found');
}

export function errorPage(error, req, res, _next) {
  const status = error.status >= 400 && error.status < 500 ? error.status : 500;
  if (status === 500) console.error(error);
  // A template's error quotes its source, which is for the developer only.
  const detail = error.expose || req.app.get('env') !== 'production' ? error.message : undefined;
  res.status(status).render('error', { status, detail }, (failure, html) => {
    // The error page needs the layout, which may be the very thing that is broken.
    if (failure) res.type('text').send(detail ?? 'Something went wrong.');
    else res.send(html);
  });
}
