<script>
const { text } = $props();
</script>

<li class="item">{text}</li>
