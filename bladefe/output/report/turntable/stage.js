// Draws the blade with three.js, and lets the pointer and the keys move the camera.
// An array of vectors holds all its x, then all its y, then all its z.
// The blade is drawn within a sphere of radius 1 about the origin.
const CREASE = (35 * Math.PI) / 180;
const SECONDS_A_SWING = 1.6;

class Stage {
  constructor(canvas, context, points, corners, colours) {
    Object.assign(this, { canvas, points, corners, shift: null, marked: null, swinging: false });
    this.renderer = new THREE.WebGLRenderer({ canvas, context });
    this.renderer.setClearColor("white");
    this.camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 1, 7);
    this.camera.up.set(0, 0, 1);
    // A surface that faces the lamp has the scale's own colour.
    const lamp = new THREE.DirectionalLight("white", 0.65 * Math.PI);
    lamp.position.set(0.2, 0.4, 1);
    this.camera.add(lamp, lamp.target);
    this.dot = new THREE.Mesh(new THREE.SphereGeometry(0.016), new THREE.MeshBasicMaterial({ color: "magenta" }));
    this.blade = new THREE.Mesh(this.skin(), this.paint(colours));
    this.scene = new THREE.Scene();
    this.scene.add(this.camera, new THREE.AmbientLight("white", 0.35 * Math.PI), this.blade, this.dot);
    this.listen();
  }

  skin() {
    const geometry = new THREE.BufferGeometry();
    const numbers = (size) => new THREE.BufferAttribute(new Float32Array(size * this.corners.length), size);
    geometry.setAttribute("position", numbers(3)).setAttribute("uv", numbers(2));
    Object.assign(this, { centre: [0, 0, 0], scale: 1 });
    this.place(geometry, 0);
    geometry.computeBoundingSphere();
    const { center, radius } = geometry.boundingSphere;
    Object.assign(this, { centre: center.toArray(), scale: 1 / radius });
    this.place(geometry, 0);
    geometry.boundingSphere = new THREE.Sphere(new THREE.Vector3(), 2);
    return THREE.toCreasedNormals(geometry, CREASE, 1e-6);
  }

  // The scale is a texture, so that its bands have sharp edges within a triangle.
  paint(colours) {
    const map = new THREE.DataTexture(Uint8Array.from(colours.flatMap((rgb) => [...rgb, 255])), colours.length, 1);
    Object.assign(map, { colorSpace: THREE.SRGBColorSpace, needsUpdate: true });
    return new THREE.MeshLambertMaterial({ map, side: THREE.DoubleSide });
  }

  coordinate(node, axis, share) {
    const i = (axis * this.points.length) / 3 + node;
    return (this.points[i] + (this.shift ? share * this.shift[i] : 0) - this.centre[axis]) * this.scale;
  }

  place({ attributes: { position } }, share) {
    for (let i = 0; i < position.array.length; i++) {
      position.array[i] = this.coordinate(this.corners[Math.floor(i / 3)], i % 3, share);
    }
    position.needsUpdate = true;
  }

  listen() {
    const { canvas } = this;
    const controls = (this.controls = new THREE.OrbitControls(this.camera, canvas));
    Object.assign(controls, { zoomToCursor: true, minZoom: 0.5, maxZoom: 200 });
    controls.addEventListener("change", () => this.redraw());
    // The wheel alone, and a finger drawn up or down, still scroll the page.
    canvas.style.touchAction = "pan-y";
    const passWheel = (event) => event.ctrlKey || event.metaKey || event.stopPropagation();
    canvas.parentNode.addEventListener("wheel", passWheel, { capture: true, passive: true });
    canvas.addEventListener("keydown", (event) => this.press(event));
    canvas.addEventListener("webglcontextrestored", () => this.redraw());
    new ResizeObserver(() => this.resize()).observe(canvas);
    new IntersectionObserver((entries) => {
      this.inSight = entries.at(-1).isIntersecting;
      this.redraw();
    }).observe(canvas);
  }

  press(event) {
    const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    const zoom = { "+": 0.8, "=": 0.8, "-": 1.25 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || zoom)) return;
    event.preventDefault();
    if (zoom) {
      this.controls.dollyIn(zoom);
    } else if (event.shiftKey) {
      this.controls.pan(20 * arrow[0], 20 * arrow[1]);
    } else {
      this.controls.rotateLeft((arrow[0] * Math.PI) / 18);
      this.controls.rotateUp((arrow[1] * Math.PI) / 18);
    }
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width || !height) return;
    const pixel = 1.02 / Math.min(width, height);
    Object.assign(this.camera, { left: -width * pixel, right: width * pixel, top: height * pixel, bottom: -height * pixel });
    this.camera.updateProjectionMatrix();
    this.renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    this.redraw();
  }

  lookFrom(direction) {
    this.camera.position.fromArray(direction).setLength(4);
    this.camera.zoom = 1;
    this.camera.updateProjectionMatrix();
    this.controls.target.set(0, 0, 0);
    this.controls.update();
    this.redraw();
  }

  // The nodes' `shares` run from 0 to 1 through the scale. `shift` and the `marked` node may be null.
  show(shares, shift, marked) {
    const { uv } = this.blade.geometry.attributes;
    this.corners.forEach((node, corner) => uv.setX(corner, shares[node]));
    uv.needsUpdate = true;
    Object.assign(this, { shift, marked });
    this.dot.visible = marked !== null;
    this.dot.position.fromArray([0, 1, 2].map((axis) => this.coordinate(marked ?? 0, axis, 1)));
    this.place(this.blade.geometry, 1);
    this.redraw();
  }

  swing(swinging) {
    this.swinging = swinging;
    this.redraw();
  }

  // Nothing is drawn while the blade is out of sight, nor again while it is still.
  redraw() {
    if (!this.inSight) return;
    this.frame ??= requestAnimationFrame((milliseconds) => {
      this.frame = null;
      if (this.swinging) {
        this.place(this.blade.geometry, Math.cos((2e-3 * Math.PI * milliseconds) / SECONDS_A_SWING));
        this.redraw();
      }
      this.dot.scale.setScalar(1 / this.camera.zoom);
      this.renderer.render(this.scene, this.camera);
    });
  }

  // The triangle under the pointer, its nodes, and their weights there; or null.
  under({ offsetX, offsetY }) {
    const ray = new THREE.Raycaster();
    const { clientWidth: width, clientHeight: height } = this.canvas;
    ray.setFromCamera({ x: (2 * offsetX) / width - 1, y: 1 - (2 * offsetY) / height }, this.camera);
    const [hit] = ray.intersectObject(this.blade);
    if (!hit) return null;
    const nodes = [...this.corners.subarray(3 * hit.faceIndex, 3 * hit.faceIndex + 3)];
    return { triangle: hit.faceIndex, nodes, weights: hit.barycoord.toArray() };
  }
}
