<script>
const { id, load } = $props();
const item = await load(id);
</script>

<li><h2>{item.title}</h2><p>{item.text}</p></li>
