<script>
const { title, user, children } = $props();
</script>

<html lang="en">
  <head>
    <meta charset="utf-8">
    <title>{title}</title>
  </head>
  <body>
    <header><a href="/">Shop</a><span class="user">{user.name}</span></header>
    <main>
      <h1>{title}</h1>
      {@render children()}
    </main>
    <footer>Made in London</footer>
  </body>
</html>
