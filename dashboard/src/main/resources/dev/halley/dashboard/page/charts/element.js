// <halley-chart>: owns one ECharts instance, and draws again only when what it shows has changed.
import { h, render } from "../core/dom.js";
import { theme } from "./style.js";

/**
 * @typedef {object} Spec
 * @property {object} option ECharts' option, without a tooltip
 * @property {(pointed: echarts.Pointed) => string[][]} tip a title, then pairs of label and value
 * @property {boolean} [byItem] whether the tip follows single items and not the axis
 * @property {(index: number) => void} [pick] called with the category that is clicked
 */

class Chart extends HTMLElement {
  /** @type {Spec | null} */
  #spec = null;
  /** @type {echarts.Instance | null} */
  #chart = null;
  #drawn = "";
  // The first report comes once the element has a size, which ECharts needs.
  #size = new ResizeObserver(() => (this.#chart ? this.#chart.resize() : this.#start()));

  /** @param {Spec} spec */
  set spec(spec) {
    this.#spec = spec;
    this.#draw();
  }

  connectedCallback() {
    this.#size.observe(this);
  }

  disconnectedCallback() {
    this.#size.disconnect();
    this.#chart?.dispose();
    this.#chart = null;
    this.#drawn = "";
  }

  #start() {
    const chart = echarts.init(this);
    chart.getZr().on("click", ({ offsetX, offsetY }) => {
      if (chart.containPixel("grid", [offsetX, offsetY]))
        this.#spec?.pick?.(chart.convertFromPixel("grid", [offsetX, offsetY])[0]);
    });
    this.#chart = chart;
    this.#draw();
  }

  #draw() {
    if (!this.#chart || !this.#spec) return;
    const { option, byItem } = this.#spec;
    const content = JSON.stringify(option);
    if (content === this.#drawn) return;
    this.#drawn = content;
    const { card, rule, muted, font } = theme();
    const tooltip = {
      trigger: byItem ? "item" : "axis",
      confine: true,
      transitionDuration: 0,
      backgroundColor: card,
      borderColor: rule,
      axisPointer: { lineStyle: { color: muted } },
      formatter: (/** @type {echarts.Pointed | echarts.Pointed[]} */ pointed) => this.#tip([pointed].flat()[0]),
    };
    this.#chart.setOption({ animation: false, textStyle: { fontFamily: font }, tooltip, ...option }, true);
  }

  /** A node, since ECharts would read a string as markup. @param {echarts.Pointed} pointed */
  #tip(pointed) {
    const [title, ...lines] = this.#spec?.tip(pointed) ?? [];
    return render(
      document.createElement("div"),
      h(
        "div.tip",
        h("strong", title),
        lines.map(([label, value]) => h("p", h("span", label), h("b", value))),
      ),
    );
  }
}

customElements.define("halley-chart", Chart);
