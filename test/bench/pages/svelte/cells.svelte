<script>
const { rows } = $props();
</script>

<table>
  <tbody>
    {#each rows as row}
      <tr>{#each row as cell}<td>{cell}</td>{/each}</tr>
    {/each}
  </tbody>
</table>
