import type { Theme } from "vitepress";
import DefaultTheme from "vitepress/theme";
import { defineComponent, h, onMounted, onUnmounted, ref, type VNode } from "vue";
import "./style.css";

/** Loads the playground, with its plots and solvers, only on the page that shows it. */
const Playground = defineComponent((): (() => VNode) => {
  const root = ref<HTMLElement>();
  let stop: (() => void) | undefined;
  onMounted(async () => {
    const { mountPlayground } = await import("../../src/playground.ts");
    if (root.value) stop = mountPlayground(root.value);
  });
  onUnmounted(() => stop?.());
  return () => h("div", { ref: root, class: "playground" });
});

export default {
  extends: DefaultTheme,
  enhanceApp({ app }): void {
    app.component("Playground", Playground);
  },
} satisfies Theme;
