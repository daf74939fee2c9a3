<script>
const { field } = $props();
</script>

<label class="field{field.error ? ' invalid' : ''}">
  <span>{field.label}</span>
  <input name={field.name} value={field.value}>
  {#if field.error}<small>{field.error}</small>{/if}
</label>
